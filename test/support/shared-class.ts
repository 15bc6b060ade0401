import { under, workspace } from './workspace.js';

/**
 * A table of real programs, graded as one class in one `batch` when the first result is asked for.
 * Call the result while the tests are collected: it enrols a student's files, and gives a function that gives their row.
 */
export function sharedClass(flags, otherFiles = {}) {
  const students = [];
  let graded;
  const gradeAll = () => {
    const folders = students.map((files, at) => under(`class/Student_${at}_assignsubmission_file`, files));
    return workspace(Object.assign({}, otherFiles, ...folders)).json(['batch', 'class', ...flags.split(' ')]);
  };
  return (files) => {
    const id = String(students.push(files) - 1);
    return async () => {
      const { submissions, skipped } = await (graded ??= gradeAll());
      return [...submissions, ...skipped].find(({ student }) => student.id === id);
    };
  };
}
