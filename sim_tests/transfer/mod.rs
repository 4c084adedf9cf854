mod hardware;
mod pump;
