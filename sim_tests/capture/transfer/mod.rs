mod hardware;
mod layouts;
mod pump;
mod reports;
