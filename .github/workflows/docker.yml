name: Docker

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  official-image:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm run build:nodes
      # On the host's network, so that n8n reaches the stand-in on loopback.
      - run: >-
          docker run --detach --name n8n --network host
          -e N8N_UNVERIFIED_PACKAGES_ENABLED=true -e N8N_SECURE_COOKIE=false
          -e N8N_DIAGNOSTICS_ENABLED=false -e N8N_LISTEN_ADDRESS=127.0.0.1
          -v n8n_data:/home/node/.n8n n8nio/n8n
      - run: curl --retry 60 --retry-all-errors --retry-delay 2 --fail http://127.0.0.1:5678/healthz
      - run: docker exec -i n8n node - < build/install.js && docker restart n8n
      - run: npm exec -- tsx test/tools/tryRunningN8n.ts http://127.0.0.1:5678
      - if: failure()
        run: docker logs n8n
