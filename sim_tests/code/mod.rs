mod field;
mod model;
mod presets;
