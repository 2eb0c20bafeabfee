"""The pump-and-pipeline coursework of the guide (Ольшанский, Кузьменков, Котов; ВГТУ, 2020)."""
