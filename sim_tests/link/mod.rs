mod hardware;
mod transfer;
