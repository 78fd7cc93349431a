import { spawnSync } from 'node:child_process';
import { isOnPath, say, succeeds } from './shell.js';

function hasLibrary(name) {
  return Boolean(spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout?.includes(name));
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

/** Installs what is missing where we have the rights; otherwise says why not, and how to. */
export function ensureSystemPackages(names) {
  const findMissing = () => names.filter((name) => !isMet(name)).map((name) => NEEDS[name]);
  const wanted = findMissing();
  if (wanted.length === 0) return;
  say(`missing: ${titlesOf(wanted)}`);

  const isRoot = process.getuid() === 0;
  const hasApt = isOnPath('apt-get');
  const mayInstall = hasApt && (isRoot || succeeds('sudo', '-n', 'true'));
  if (mayInstall) install(wanted, isRoot ? [] : ['sudo', '-n']);
  const missing = findMissing();
  if (missing.length === 0) return;

  const packages = packagesOf(missing).join(' ');
  if (hasApt) {
    const cause = mayInstall
      ? `apt could not install ${titlesOf(missing)}`
      : 'installing needs root';
    const sudo = !isRoot && isOnPath('sudo') ? 'sudo ' : '';
    say(`${cause}. To do it yourself, run${sudo ? '' : ' as root'}:`);
    console.error(`\n  ${sudo}apt-get update && ${sudo}apt-get install ${packages}\n`);
  } else {
    say(`this system has no apt. Install what it has for these Debian packages: ${packages}`);
  }
  say(`going on without ${titlesOf(missing)}; whatever needs that will fail`);
}

const titlesOf = (needs) => needs.map((need) => need.title).join(', ');
const packagesOf = (needs) => needs.flatMap((need) => need.packages);

function install(needs, asRoot) {
  function apt(...args) {
    const options = ['-qq', '-o', 'DPkg::Lock::Timeout=120'];
    const [command, ...rest] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
    return (
      spawnSync(command, [...rest, ...options, ...args], { stdio: ['ignore', 'ignore', 2] })
        .status === 0
    );
  }
  const installs = (some) => apt('install', '-y', '--no-install-recommends', ...packagesOf(some));

  say(`installing ${packagesOf(needs).join(' ')} with apt`);
  apt('update');
  // One package that this distribution lacks makes apt refuse them all.
  if (!installs(needs) && needs.length > 1) for (const need of needs) installs([need]);
}
