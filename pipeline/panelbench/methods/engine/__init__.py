"""What a method declares, which methods there are, and how they are applied to specimens."""
