mod command;
mod property;
mod ranking;
mod reasons;
