mod board;
mod constraints;
mod measure;
mod nextpnr;
mod workspace;
