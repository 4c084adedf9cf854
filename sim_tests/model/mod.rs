mod codec;
mod rates;
