mod field;
mod presets;
