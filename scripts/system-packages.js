import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { isOnPath, say, succeeds } from './shell.js';

let libraries;

function hasLibrary(name) {
  libraries ??= spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout ?? '';
  return libraries.includes(name);
}

const hasPythonModule = (name) =>
  ['python3', '/usr/bin/python3'].some((python) => succeeds(python, '-c', `import ${name}`));

/** What to call each need, its Debian packages, and how to tell that it is met. */
const NEEDS = {
  mesa: {
    title: "Mesa's software WebGPU adapter",
    packages: ['libegl1', 'libgles2', 'libegl-mesa0', 'libgl1-mesa-dri'],
    isMet: () => ['libEGL.so.1', 'libGLESv2.so.2', 'libEGL_mesa.so.0'].every(hasLibrary),
  },
  vulkan: {
    title: 'the Vulkan loader',
    packages: ['libvulkan1'],
    isMet: () => hasLibrary('libvulkan.so.1'),
  },
  chromium: {
    title: 'Chromium',
    packages: ['chromium', 'fonts-dejavu-core'],
    isMet: () => Boolean(process.env.PHASEDECK_CHROMIUM) || isOnPath('chromium'),
  },
  postgres: {
    title: 'PostgreSQL',
    packages: ['postgresql'],
    isMet: () => isOnPath('initdb') || succeeds('sh', '-c', 'ls /usr/lib/postgresql/*/bin/initdb'),
  },
  redis: { title: 'Redis', packages: ['redis-server'], isMet: () => isOnPath('redis-server') },
  numpy: { title: 'NumPy', packages: ['python3-numpy'], isMet: () => hasPythonModule('numpy') },
  scipy: { title: 'SciPy', packages: ['python3-scipy'], isMet: () => hasPythonModule('scipy') },
  vtk: { title: 'VTK', packages: ['python3-vtk9'], isMet: () => hasPythonModule('vtk') },
  admesh: { title: 'ADMesh', packages: ['admesh'], isMet: () => isOnPath('admesh') },
};

export function isMet(name) {
  return process.platform !== 'linux' || NEEDS[name].isMet();
}

/** Installs what is missing where we have the rights; otherwise prints the command. */
export function ensureSystemPackages(names) {
  const missing = names.filter((name) => !isMet(name)).map((name) => NEEDS[name]);
  if (missing.length === 0) return;
  const packages = missing.flatMap((need) => need.packages);
  say(`missing: ${missing.map((need) => need.title).join(', ')}`);
  const asRoot =
    process.getuid() === 0 ? [] : succeeds('sudo', '-n', 'true') ? ['sudo', '-n'] : undefined;
  if (asRoot && existsSync('/usr/bin/apt-get')) {
    say(`installing ${packages.join(' ')} with apt`);
    const apt = (...args) => {
      const [command, ...rest] = [
        ...asRoot,
        'env',
        'DEBIAN_FRONTEND=noninteractive',
        'apt-get',
        '-qq',
        ...args,
      ];
      return spawnSync(command, rest, { stdio: ['ignore', 'ignore', 2] }).status === 0;
    };
    apt('update');
    if (apt('install', '-y', '--no-install-recommends', ...packages)) return;
  }
  say(
    `to install on Debian, run:\n\n  sudo apt-get update && sudo apt-get install ${packages.join(' ')}\n`,
  );
}
