mod hard_words;
mod papers;
mod plan;
mod random;
mod slow;
