name: Publish

on:
  push:
    tags: ['v*.*.*']

permissions:
  contents: read

jobs:
  checks:
    uses: ./.github/workflows/checks.yml

  release-check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq redis-server postgresql
      - run: npm run test:release
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: release-screenshots
          path: test-results

  publish:
    needs: [checks, release-check]
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # For the provenance statement.
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - name: Check that the owner's details are filled in
        run: '! grep -n "example\.com" package.json nodes/Woodpecker/*.node.json'
      - run: npm run setup
      - name: Publish
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          if [ -n "$NPM_TOKEN" ]; then npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"; fi
          npm publish --provenance --access public
