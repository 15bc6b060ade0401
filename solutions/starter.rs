// A place to start: water the squares around each T-Rex in turn.
use std::io::Read;

fn main() {
    let mut input = String::new();
    std::io::stdin().read_to_string(&mut input).unwrap();
    let mut words = input.split_whitespace();
    let mut next = || words.next().unwrap().parse::<i32>().unwrap();
    let (size, _drops_per_hour, count) = (next(), next(), next());
    let mut taken: Vec<Vec<bool>> = (0..size)
        .map(|_| (0..size).map(|_| next() == 1).collect())
        .collect();
    let rexes: Vec<(i32, i32)> = (0..count).map(|_| (next(), next())).collect();
    for &(column, row) in &rexes {
        taken[row as usize][column as usize] = true;
    }

    let mut drops = Vec::new();
    for &(column, row) in &rexes {
        for (across, down) in [(0, -1), (-1, 0), (1, 0), (0, 1)] {
            let (x, y) = (column + across, row + down);
            if x < 0 || y < 0 || x >= size || y >= size || taken[y as usize][x as usize] {
                continue;
            }
            taken[y as usize][x as usize] = true;
            drops.push((x, y));
        }
    }

    println!("{}", drops.len());
    for (column, row) in drops {
        println!("{} {}", column, row);
    }
}
