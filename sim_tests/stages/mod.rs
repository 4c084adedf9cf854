mod lists;
mod pipeline;
mod statistics;
