mod balls;
mod products;
