mod buses;
mod edges;
mod lists;
mod records;
mod storage;
