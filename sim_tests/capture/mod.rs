mod detect;
mod files;
mod rates;
mod transfer;
