mod decoder;
mod framing;
mod gf;
