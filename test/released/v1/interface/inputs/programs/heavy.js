// It uses 60 MB and 0.2 s of CPU time, then prints the empty plan.
const held = Buffer.alloc(60 * 2 ** 20, 1);
const used = () => process.cpuUsage().user + process.cpuUsage().system;
while (used() < 200_000);
console.log(held[0] - 1);
