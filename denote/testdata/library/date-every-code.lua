for _, t in ipairs {0, 951782400, 1230767999, 1704067200 + 13 * 3600, -1e9} do
  print(os.date("!%a %A %b %B %c|%C %d %D %e %F %g %G %h %H %I %j %k %l %m %M %p %P", t))
  print(os.date("!%r %R %S %T %u %U %V %w %W %x %X %y %Y %z %Z %% %q %", t))
end
local d = os.date("!*t", 951782400)
print(d.year, d.month, d.day, d.hour, d.min, d.sec, d.wday, d.yday, d.isdst)
print(os.time(os.date("*t", 1e9)), os.difftime(10, 4.5), os.date("", 0), os.date("%c", 1e300))
print(os.setlocale(), os.setlocale("C", "time"), os.setlocale("no-such-locale"))
