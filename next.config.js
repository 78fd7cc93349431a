/** @type {import('next').NextConfig} */
export default {
  distDir: process.env.PHASEDECK_NEXT_DIR || '.next',
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // The optimiser would write its cache beside the build, which may be inside node_modules.
  images: { unoptimized: true },
  typescript: {
    // `npm run typecheck` covers the whole tree.
    ignoreBuildErrors: true,
    // Next rewrites any tsconfig that does not extend another.
    tsconfigPath: 'app/tsconfig.json',
  },
};
