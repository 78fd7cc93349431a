FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
# Mesa gives WebGPU a software adapter, and drives the AMD and Intel GPUs under /dev/dri.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends \
    libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri libvulkan1 mesa-vulkan-drivers \
  && rm -rf /var/lib/apt/lists/* \
  && install --directory --owner node --group node /data
WORKDIR /app
COPY --from=build /app .
RUN chmod +x dist/cli/main.js && ln -s /app/dist/cli/main.js /usr/local/bin/phasedeck
ENV NODE_ENV=production PHASEDECK_DATA=/data
USER node
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=60s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3000/healthz').then((it) => process.exit(it.ok ? 0 : 1))"]
ENTRYPOINT ["phasedeck"]
CMD ["serve", "--host", "0.0.0.0", "--port", "3000"]
