# A cluster on one host: two web nodes and two workers behind Caddy, which obtains the certificate.
# Set PHASEDECK_DOMAIN, POSTGRES_PASSWORD and PHASEDECK_WORKER_TOKEN in a .env file beside this one.
name: phasedeck

services:
  proxy:
    image: caddy:2
    command: caddy reverse-proxy --from ${PHASEDECK_DOMAIN:?} --to web:3000
    ports: ['80:80', '443:443']
    volumes: ['certificates:/data']
    restart: unless-stopped

  web:
    build: .
    init: true
    deploy: { replicas: 2 }
    environment:
      DATABASE_URL: postgres://phasedeck:${POSTGRES_PASSWORD:?}@postgres/phasedeck
      REDIS_URL: redis://redis:6379
      PHASEDECK_PUBLIC_URL: https://${PHASEDECK_DOMAIN:?}
      PHASEDECK_WORKER_TOKEN: ${PHASEDECK_WORKER_TOKEN:?}
      PHASEDECK_SLOTS: 0
    volumes: ['data:/data']
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_started }
    restart: unless-stopped

  worker:
    build: .
    init: true
    command: worker --server http://web:3000
    deploy: { replicas: 2 }
    environment:
      PHASEDECK_WORKER_TOKEN: ${PHASEDECK_WORKER_TOKEN:?}
    healthcheck: { disable: true }
    # Time to write a checkpoint and hand the run over.
    stop_grace_period: 60s
    depends_on: [web]
    restart: unless-stopped

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: phasedeck
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username phasedeck
      interval: 5s
    volumes: ['database:/var/lib/postgresql/data']
    restart: unless-stopped

  # It needs no volume: the queue is rebuilt from PostgreSQL.
  redis:
    image: redis:7
    restart: unless-stopped

volumes:
  certificates:
  data:
  database:
