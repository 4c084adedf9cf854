mod command;
mod links;
mod property;
mod ranking;
mod reasons;
