local step, s = utf8.codes("\u{e9}\u{7ff}")
print(pcall(step, s, "2"))
print(pcall(step, s, 1.5))
