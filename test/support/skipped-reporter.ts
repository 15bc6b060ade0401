/** Names the tests that were skipped, which the default reporter only counts. */
export const skippedReporter = {
  onTestRunEnd(modules) {
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) {
        const { note } = test.result();
        if (note) console.log(`skipped (${note}): ${test.fullName}`);
      }
    }
  },
};
