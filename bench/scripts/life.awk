# Conway's Life on a grid with two subscripts.
BEGIN {
    size = 64
    for (y = 0; y < size; y++) for (x = 0; x < size; x++) cell[x, y] = (x * 7 + y * y) % 5 < 2
    for (step = 0; step < 60; step++) {
        for (y = 0; y < size; y++)
            for (x = 0; x < size; x++) {
                near = -cell[x, y]
                for (dy = -1; dy <= 1; dy++)
                    for (dx = -1; dx <= 1; dx++) near += cell[(x + dx + size) % size, (y + dy + size) % size]
                fresh[x, y] = near == 3 || (near == 2 && cell[x, y])
            }
        for (key in fresh) cell[key] = fresh[key]
    }
    for (key in cell) alive += cell[key]
    print alive
}
