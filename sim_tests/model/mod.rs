mod codec;
mod detect;
mod rates;
