mod block;
mod cores;
mod export;
mod library;
