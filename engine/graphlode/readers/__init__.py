"""Files, frames and NetworkX graphs in; node and edge tables out."""
