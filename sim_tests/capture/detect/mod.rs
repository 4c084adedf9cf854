mod command;
mod gaps;
mod link_property;
mod links;
mod property;
mod ranking;
mod reasons;
