int tower;
