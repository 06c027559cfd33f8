print(string.packsize("!bi16"), pcall(string.pack, "!i9", 1))
