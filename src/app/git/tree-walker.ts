import { readBlobs } from '../../snapshot/git-blobs.js';
import type { Git } from '../../snapshot/git-process.js';
import { modeOf } from '../../snapshot/repository.js';
import type { TreeEntry } from '../../snapshot/snapshot.js';
import { DamagedCacheError } from './remote.js';

interface Folder {
  /** A tree's id, or any name for one. */
  readonly tree: string;
  /** Empty, or ends in a slash. */
  readonly prefix: string;
}

type Listing = readonly (TreeEntry | Folder)[];

const FOLDER_MODE = '40000';

/** Lists a commit's files as `git ls-tree -r` does, but reads only the folders that differ from the last commit's. */
export class TreeWalker {
  /** Those of the last commit only, so that it never grows. */
  private known = new Map<string, Listing>();

  constructor(private readonly git: Git) {}

  async list(commit: string): Promise<Map<string, TreeEntry>> {
    const root = { tree: `${commit}^{tree}`, prefix: '' };
    const listings = new Map<Folder, Listing>();
    for (let level: Folder[] = [root]; level.length > 0; ) {
      for (const folder of level) {
        const listing = this.known.get(keyOf(folder));
        if (listing) listings.set(folder, listing);
      }
      const unseen = level.filter((folder) => !listings.has(folder));
      const contents = await readBlobs(
        this.git,
        unseen.map(({ tree }) => tree),
      );
      unseen.forEach((folder, index) => {
        const content = contents[index];
        if (!Buffer.isBuffer(content)) throw new DamagedCacheError(`The tree ${folder.tree} cannot be read.`);
        listings.set(folder, parseTree(content, folder.prefix, commit.length / 2));
      });
      level = level.flatMap((folder) => (listings.get(folder) as Listing).filter((item) => 'tree' in item));
    }
    this.known = new Map([...listings].map(([folder, listing]) => [keyOf(folder), listing]));
    const files = new Map<string, TreeEntry>();
    const add = (folder: Folder): void => {
      for (const item of listings.get(folder) as Listing) {
        if ('tree' in item) add(item);
        else files.set(item.path, item);
      }
    };
    add(root);
    return files;
  }
}

function keyOf({ tree, prefix }: Folder): string {
  return `${tree} ${prefix}`;
}

/** Each record is a mode, a space, a name, a zero byte and an id in binary. */
function parseTree(content: Buffer, prefix: string, idBytes: number): Listing {
  const listing: (TreeEntry | Folder)[] = [];
  for (let at = 0; at < content.length; ) {
    const [space, zero] = [content.indexOf(0x20, at), content.indexOf(0, at)];
    if (space < 0 || zero < space) throw new DamagedCacheError('A tree is malformed.');
    const mode = content.toString('latin1', at, space).replace(/^0+/, '');
    const path = prefix + content.toString('utf8', space + 1, zero);
    at = zero + 1 + idBytes;
    const id = content.toString('hex', zero + 1, at);
    listing.push(mode === FOLDER_MODE ? { tree: id, prefix: `${path}/` } : { path, blob: id, mode: modeOf(mode) });
  }
  return listing;
}
