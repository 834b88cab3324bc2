import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

const CACHE = fileURLToPath(new URL('../../node_modules/.cache/servers', import.meta.url));

/** The installed program if there is one, or else the one that `install` puts at `path`. */
async function find(
  name: string,
  path: string,
  source: string,
  install: () => Promise<unknown>,
): Promise<string> {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const program = [...folders.map((folder) => join(folder, name)), path].find(existsSync);
  if (program !== undefined) return program;
  mkdirSync(CACHE, { recursive: true });
  try {
    await install();
  } catch (cause) {
    throw new Error(`Could not get ${name} from ${source}. Install it, and put it on the PATH.`, { cause });
  }
  return path;
}

/** Unpacks Debian's package. Installing it would start a server on port 80. */
export function installNginx(): Promise<string> {
  const run = execa({ cwd: CACHE });
  return find('nginx', join(CACHE, 'nginx/usr/sbin/nginx'), "Debian's packages", async () => {
    if ((await run({ reject: false })`apt-get download nginx`).failed) {
      await run`apt-get update`;
      await run`apt-get download nginx`;
    }
    const archive = readdirSync(CACHE).find((name) => /^nginx_.*\.deb$/.test(name)) ?? 'nginx.deb';
    await run`dpkg-deb --extract ${archive} nginx`;
  });
}

export function installSeaweedFs(): Promise<string> {
  const prefix = join(CACHE, 'seaweedfs');
  return find('weed', join(prefix, 'bin/weed'), 'conda-forge, with micromamba', () =>
    execa('micromamba', ['create', '-y', '-q', '-p', prefix, '-c', 'conda-forge', 'seaweedfs>=4.18']),
  );
}
