mod free_running;
mod hard_words;
mod interleaving;
mod omitted_parity;
mod papers;
mod plan;
mod random;
mod slow;
