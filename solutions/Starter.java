import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;

/** A place to start: water the squares around each T-Rex in turn. */
public class Starter {
  public static void main(String[] arguments) {
    Scanner in = new Scanner(System.in);
    int size = in.nextInt(), dropsPerHour = in.nextInt(), count = in.nextInt();
    boolean[][] taken = new boolean[size][size];
    for (boolean[] row : taken)
      for (int column = 0; column < size; column++) row[column] = in.nextInt() == 1;
    int[][] rexes = new int[count][];
    for (int rex = 0; rex < count; rex++) {
      rexes[rex] = new int[] {in.nextInt(), in.nextInt()};
      taken[rexes[rex][1]][rexes[rex][0]] = true;
    }

    List<String> drops = new ArrayList<>();
    for (int[] rex : rexes)
      for (int[] step : new int[][] {{0, -1}, {-1, 0}, {1, 0}, {0, 1}}) {
        int x = rex[0] + step[0], y = rex[1] + step[1];
        if (x < 0 || y < 0 || x >= size || y >= size || taken[y][x]) continue;
        taken[y][x] = true;
        drops.add(x + " " + y);
      }

    System.out.println(drops.size());
    drops.forEach(System.out::println);
  }
}
