import { mergeReports } from '../../results/merge.js';
import { isBatch } from '../../results/reports.js';
import { readReport } from '../../results/load.js';
import type { Command } from '../command.js';
import { REPORT_FLAGS } from '../flags/flags.js';
import { Publisher } from '../grading/publisher.js';

export const command: Command = {
  operands: '<reports..>',
  summary: 'Join the JSON reports of shards',
  flags: REPORT_FLAGS,
  examples: [['shard-*.json --min-score 90', 'Show the whole run, and fail below 90']],
  async run(paths, flags, terminal) {
    const publisher = new Publisher(flags, terminal, { inputs: paths });
    const report = mergeReports(paths.map((path) => ({ path, report: readReport(path) })));
    publisher.checkBaseline(isBatch(report), report.fingerprint);
    return publisher.publish({ report, tests: [], previews: new Map() });
  },
};
