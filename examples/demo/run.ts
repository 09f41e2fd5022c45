// Runs the built App against a stand-in for GitHub on loopback, and shows what it posts.
import { startGitHub } from '../../test/stand-in/index.js';
import { AppProcess } from '../../test/support/app-process.js';
import { brokenDashboard, droppedColumn, droppedLabel, libraryFiles } from './library.js';
import { indent, printAnnotations, printCommit, printMarkdown, printVerdict, step } from './print.js';

const github = await startGitHub();
const app = new AppProcess(github);
try {
  const repository = github.createOrganisation('town-library').createRepository('data', { files: libraryFiles() });
  await app.start();
  step(`Holdfast is at ${app.url}, and a stand-in for GitHub holds examples/library.`);

  step('An analyst opens a pull request, which:');
  console.log(
    indent(
      [
        '- regenerates the id of a dashboard tile',
        '- pastes another tile, with its id and its query',
        '- drops a column from a data contract',
        '- drops a PII label from a dbt column',
      ].join('\n'),
    ),
  );
  const pull = repository.openPull({
    title: 'Tidy up reservations',
    files: { ...brokenDashboard(), ...droppedColumn(), ...droppedLabel() },
  });
  const check = await github.waitForCheck(pull);
  printVerdict(check);
  printMarkdown(check.summary ?? '');
  step('Annotations');
  printAnnotations(check);
  if (check.annotations.length === 0) throw new Error('The App found nothing, so the demo has failed.');

  step('The analyst comments /fix-ids, and Holdfast replies:');
  printMarkdown((await github.waitForReply(pull.comment('/fix-ids'))).body);
  if (pull.headSha === check.headSha) throw new Error('The App made no commit, so the demo has failed.');
  printCommit(repository, pull.headSha);

  const remaining = await github.waitForCheck(pull);
  printVerdict(remaining);
  step('What remains takes a decision: undo it, ask for its fix by rule, or have an approver waive it.');
  printAnnotations(remaining);
} finally {
  await app.dispose();
  await github.close();
}
