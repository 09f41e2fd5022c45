// The least that any checker must do: start Node, list the tree, read the blobs that match a pattern, parse the YAML.
const { execFileSync } = require('node:child_process');

const git = (args, input) => execFileSync('git', args, { input, maxBuffer: 2 ** 30 });
const wanted = new RegExp(process.argv[2]);
const entries = git(['ls-tree', '-r', '-z', 'HEAD'])
  .toString()
  .split('\0')
  .map((record) => record.split(/[ \t]/))
  .filter(([, , , ...path]) => path.length > 0 && wanted.test(path.join(' ')));

if (entries.length > 0) {
  const { loadAll } = require('js-yaml');
  const output = git(['cat-file', '--batch', '--buffer'], entries.map(([, , id]) => `${id}\n`).join(''));
  let offset = 0;
  for (const entry of entries) {
    const start = output.indexOf(10, offset) + 1;
    const size = Number(output.toString('latin1', offset, start - 1).split(' ')[2] ?? -1);
    const text = output.toString('utf8', start, start + size);
    if (/\.ya?ml$/.test(entry.at(-1))) loadAll(text, null, { json: true });
    offset = start + size + 1;
  }
}
console.log(`Read ${entries.length} files.`);
