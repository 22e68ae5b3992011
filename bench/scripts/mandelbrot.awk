BEGIN {
    shades = " .:-=+*#%@"
    for (row = 0; row < 200; row++) {
        line = ""
        for (column = 0; column < 300; column++) {
            cx = column / 100 - 2.1; cy = row / 90 - 1.1
            x = y = 0
            for (turn = 0; turn < 200 && x * x + y * y < 4; turn++) { t = x * x - y * y + cx; y = 2 * x * y + cy; x = t }
            line = line substr(shades, turn % 10 + 1, 1)
        }
        print line
    }
}
