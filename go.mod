module denote

go 1.26
