import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { installSeaweedFs } from './install.ts';
import { freePorts, HOST, startProcess, type Server } from './server-process.ts';

const SERVICES = ['s3', 'master', 'volume', 'filer'];
const UPLOAD_ATTEMPTS = 10;

export interface ObjectStore extends Server {
  presign(url: string): Promise<string>;
}

/** An S3 store with one bucket, which answers only signed requests. Its keys are made up for this run. */
export async function startSeaweedFs(folder: string): Promise<ObjectStore> {
  const program = await installSeaweedFs();
  const [accessKey, secretKey] = [randomUUID(), randomUUID()];
  mkdirSync(folder, { recursive: true });
  const identity = {
    name: 'test',
    credentials: [{ accessKey, secretKey }],
    actions: ['Admin', 'Read', 'Write'],
  };
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities: [identity] }));

  const ports = await freePorts(2 * SERVICES.length);
  const args = [
    ...[
      'server',
      '-s3',
      '-s3.config=s3.json',
      '-dir=.',
      `-ip=${HOST}`,
      `-ip.bind=${HOST}`,
      `-s3.ip.bind=${HOST}`,
    ],
    ...[
      '-master.telemetry=false',
      '-master.volumeSizeLimitMB=128',
      '-volume.max=32',
      '-volume.minFreeSpace=100MiB',
    ],
    ...['-s3.port.iceberg=0', '-s3.localSocket=s3.sock', '-filer.localSocket=filer.sock'],
    ...SERVICES.flatMap((name, at) => [
      `-${name}.port=${ports[2 * at]}`,
      `-${name}.port.grpc=${ports[2 * at + 1]}`,
    ]),
  ];
  const bucket = `http://${HOST}:${ports[0]}/tables`;
  const client = new AwsClient({
    accessKeyId: accessKey,
    secretAccessKey: secretKey,
    service: 's3',
    retries: 0,
  });
  const put = async (url: string, body = Buffer.alloc(0)): Promise<boolean> => {
    const response = await client.fetch(url, { method: 'PUT', body, signal: AbortSignal.timeout(30_000) });
    await response.arrayBuffer();
    return response.ok;
  };
  const isReady = async (): Promise<boolean> => {
    await put(bucket);
    return put(`${bucket}/ready`, Buffer.alloc(2 ** 16));
  };
  return {
    fetch: (url, init) => client.fetch(url, init),
    stop: await startProcess(program, args, folder, isReady),
    presign: async (url) => (await client.sign(url, { aws: { signQuery: true } })).url,
    async publish(name, path) {
      // A store that has just started may still be creating its volumes, and stalls or answers 500 meanwhile.
      const upload = (): Promise<boolean> => put(`${bucket}/${name}`, readFileSync(path)).catch(() => false);
      for (let attempt = 1; !(await upload()); attempt++) {
        console.log(`retry   SeaweedFS: uploading ${name}`);
        if (attempt === UPLOAD_ATTEMPTS) throw new Error(`Could not upload ${name}.`);
        await sleep(1000);
      }
      return `${bucket}/${name}`;
    },
  };
}
