import { copyFileSync, mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installNginx } from './install.ts';
import { freePorts, HOST, startProcess, type Server } from './server-process.ts';

/** Each location serves the same files. Only the first has nginx's defaults. */
const LOCATIONS = {
  plain: '',
  'no-etag': 'etag off;',
  'no-ranges': 'max_ranges 0;',
  gzip: 'gzip on; gzip_types *;',
  'always-gzip': 'gzip_static always;',
};

export interface Nginx extends Server {
  /** The URL of a published file under another location. */
  via(location: keyof typeof LOCATIONS, url: string): string;
}

export async function startNginx(folder: string): Promise<Nginx> {
  const program = await installNginx();
  const [port] = await freePorts(1);
  const origin = `http://${HOST}:${port}`;
  const files = join(folder, 'files');
  mkdirSync(files, { recursive: true });
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (use) => `${use}_temp_path temp;`,
  );
  const locations = Object.entries(LOCATIONS).map(
    ([name, rules]) => `location /${name}/ { alias files/; ${rules} }`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
    http { access_log off; ${temporaryPaths.join(' ')} server { listen ${HOST}:${port}; ${locations.join(' ')} } }`,
  );
  const isReady = async (): Promise<boolean> => (await fetch(origin, { method: 'HEAD' })).status > 0;
  let seconds = 0;
  return {
    stop: await startProcess(program, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], folder, isReady),
    via: (location, url) => url.replace('/plain/', `/${location}/`),
    async publish(name, path) {
      const upload = join(folder, 'upload');
      copyFileSync(path, upload);
      // nginx makes an ETag of the length and the second of the last change, and these uploads come faster.
      utimesSync(upload, ++seconds, seconds);
      renameSync(upload, join(files, name));
      return `${origin}/plain/${name}`;
    },
  };
}
