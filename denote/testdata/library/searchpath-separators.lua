-- The name goes into the path before the path is split.
print(package.searchpath("a.b", "?.x;y/?", ".", ";"))
print(package.searchpath("a;?", "?.x"))
print(package.searchpath("none;support/show", "?.lua"))
