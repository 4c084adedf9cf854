mod counters;
mod framer;
mod playback;
mod verdicts;
