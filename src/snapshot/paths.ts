/** The folder of a repository path. The root is the empty string. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The file's name without its extension. */
export function stemOf(path: string): string {
  const name = fileNameOf(path);
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(0, dot) : name;
}

export function inFolder(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/** Whether a path is the folder itself or lies anywhere below it. */
export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || (path[folder.length] === '/' && path.startsWith(folder));
}

/** The folders above a path, nearest first, ending with the root. */
export function* foldersAbove(path: string): Generator<string> {
  for (let folder = path; folder !== ''; ) {
    folder = folderOf(folder);
    yield folder;
  }
}
