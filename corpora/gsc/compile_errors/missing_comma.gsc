set #n 1;
