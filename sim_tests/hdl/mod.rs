mod arithmetic;
mod storage;
