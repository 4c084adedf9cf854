mod detect;
mod files;
mod opinion;
mod rates;
mod transfer;
