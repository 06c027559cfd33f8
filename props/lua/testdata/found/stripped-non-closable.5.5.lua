print(pcall(load(string.dump(function() local c <close> = 1 end, true))))
