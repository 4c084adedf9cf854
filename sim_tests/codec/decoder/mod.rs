mod erasures;
mod pipeline;
mod queue;
mod values;
