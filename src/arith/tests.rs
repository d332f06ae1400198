mod balls;
