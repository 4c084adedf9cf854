mod arithmetic;
mod buses;
mod edges;
mod storage;
