import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  copyFileSync,
  linkSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';

/** A way to run a JavaScript file. */
export interface Runtime {
  readonly command: readonly string[];
  readonly env?: Record<string, string>;
}

const BIN = 'node_modules/aulid/dist/bin.mjs';
const THIS_NODE: Runtime = { command: [process.execPath] };

/** The checks, run in a project that has installed the package and holds `program.mjs`. */
export class Checks {
  readonly #project: string;

  constructor(project: string) {
    this.#project = project;
  }

  async library(runtime: Runtime): Promise<void> {
    assert.equal(await this.#play(runtime, 'tour', this.#newPath()), 'ok');
  }

  async remote(runtime: Runtime): Promise<void> {
    assert.equal(await this.#play(runtime, 'remote', this.#newPath()), 'ok');
  }

  /** Each way round between `runtime` and this Node.js, and within `runtime`. */
  async lock(runtime: Runtime): Promise<void> {
    for (const [holder, contender] of [
      [runtime, runtime],
      [runtime, THIS_NODE],
      [THIS_NODE, runtime],
    ]) {
      const path = this.#newPath();
      await this.#whileHeld(holder, path, async () => {
        linkSync(path, `${path}.link`);
        assert.match(await this.#play(contender, 'write', path), /^LOCKED/);
        assert.match(await this.#play(contender, 'write', `${path}.link`), /^LOCKED/);
        assert.equal(await this.#play(contender, 'read', path), 'ok');
      });
      assert.equal(await this.#play(contender, 'write', path), 'ok');
    }
  }

  /** The program starts itself again as a mapped reader, and cuts the file under that. */
  async mapped(runtime: Runtime): Promise<void> {
    assert.equal(await this.#run(runtime, 'mapped.mjs', this.#newPath(), ...runtime.command), 'ok');
  }

  async commandLine(runtime: Runtime): Promise<void> {
    const path = this.#newPath();
    const aulid = (...args: string[]): Promise<string> => this.#run(runtime, BIN, ...args);
    writeFileSync(path, '');
    writeFileSync(`${path}.csv`, 'id,name\n1042,Ada\n7,Grace\n');
    await aulid('load', path, `${path}.csv`, '--key', 'id', '--value', 'name');
    await aulid('put', path, '99', 'Edsger');
    assert.deepEqual([await aulid('get', path, '1042'), await aulid('get', path, '99')], ['Ada', 'Edsger']);
  }

  /** Enough text for the compiler to optimise its way in and out. */
  async text(runtime: Runtime): Promise<void> {
    const path = this.#newPath();
    assert.equal(await this.#play(runtime, 'text', `${path}.library`), 'ok');
    const rows = Array.from({ length: 100_000 }, (_, key) => `${key}\tMüller`).join('\n');
    writeFileSync(`${path}.tsv`, `id\tname\n${rows}\n`);
    await this.#run(runtime, BIN, 'load', path, `${path}.tsv`, '--key', 'id', '--value', 'name');
    const printed = await this.#run(runtime, BIN, 'scan', path);
    assert.equal(printed.split('Müller').length - 1, 100_000);
  }

  /** `granting` gives a runtime under a permission model that grants reading, and those flags. `toWrite` are the flags of a writer. */
  async missingGrants(granting: (...flags: string[]) => Runtime, toWrite: string[]): Promise<void> {
    const path = this.#newPath();
    const writing = granting(...toWrite);
    await this.#whileHeld(writing, path, async () => {});
    assert.equal(await this.#play(granting(), 'read', path), 'ok');
    assert.match(await this.#play(granting(), 'write', path), /^IO: .*--allow-fs-write for .*-lock/);
    if (toWrite.includes('--allow-net'))
      assert.match(await this.#play(granting(toWrite[0]), 'write', path), /^IO: .*--allow-net/);
    assert.match(await this.#play(writing, 'write', path), /^LOCKED: .*--allow-worker/);
    const threading = granting(...toWrite, '--allow-worker');
    assert.equal(await this.#play(threading, 'write', path), 'ok');
  }

  /** Installs the package by `command` into a project of its own, where the library and the command must work. */
  async tarball([file, ...args]: string[]): Promise<void> {
    const cwd = mkdtempSync(join(tmpdir(), 'aulid-install-'));
    try {
      writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
      copyFileSync(join(this.#project, 'program.mjs'), join(cwd, 'program.mjs'));
      await execa(file, args, { cwd });
      const installed = new Checks(cwd);
      await installed.library(THIS_NODE);
      await installed.commandLine(THIS_NODE);
    } finally {
      rmSync(cwd, { recursive: true, force: true });
    }
  }

  #newPath(): string {
    return join(mkdtempSync(join(this.#project, 'case-')), 'índice');
  }

  #play(runtime: Runtime, role: string, path: string): Promise<string> {
    return this.#run(runtime, 'program.mjs', role, path);
  }

  /** The output goes through a file, as Wine cannot write to a pipe. */
  async #run({ command: [file, ...flags], env = {} }: Runtime, ...args: string[]): Promise<string> {
    const outputPath = join(this.#project, 'output');
    const output = openSync(outputPath, 'w');
    const child = spawn(file, [...flags, ...args], {
      cwd: this.#project,
      env: { ...process.env, ...env },
      stdio: ['ignore', output, output],
      timeout: 120_000,
    });
    const [status] = await once(child, 'exit');
    closeSync(output);
    const text = readFileSync(outputPath, 'utf8').trim();
    assert.equal(status, 0, text);
    return text;
  }

  /** Runs `action` beside a writer, and then kills that. */
  async #whileHeld(
    { command: [file, ...flags] }: Runtime,
    path: string,
    action: () => Promise<void>,
  ): Promise<void> {
    const child = spawn(file, [...flags, 'program.mjs', 'hold', path], { cwd: this.#project });
    const closed = once(child, 'close');
    try {
      const [output] = await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
      assert.equal(String(output).trim(), 'ok');
      await action();
    } finally {
      child.kill('SIGKILL');
      await closed;
    }
  }
}
