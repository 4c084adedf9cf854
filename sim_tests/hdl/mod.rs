mod arithmetic;
mod edges;
mod storage;
