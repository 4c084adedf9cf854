mod hardware;
mod pump;
mod reports;
