# Self-assessed: Home Assistant reviews only the integrations in its core.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: Alerts are pushed. Only a receiver's health is asked for, every 5 or 20 s.
  brands:
    status: done
    comment: The icon is in brand/, as it is for a custom integration.
  common-modules: done
  config-flow-test-coverage:
    status: todo
    comment: 97 % or more of each flow's lines, by the command under test-coverage.
  config-flow: done
  dependency-transparency: done
  docs-actions: done
  docs-conditions: done
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: A port that opens but stays silent is added only if the owner insists.
  test-before-setup:
    status: exempt
    comment: >-
      A lost receiver is set up anyway. Its problem sensor must say that it cannot
      receive alerts, and it is retried every second, where a failed setup would wait
      minutes.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: exempt
    comment: The repository has no public address yet, so there is no account to name.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: >-
      There is no account. The ESPHome integration holds the encryption key, and a
      stream's address is changed by reconfiguring.
  test-coverage:
    status: todo
    comment: >-
      99 % of the lines, and over 90 % of each module outside same/, which is the pip
      package. Measured with
      scripts/test tests/integration tests/same --cov custom_components/same_receiver

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info:
    status: exempt
    comment: The ESPHome integration holds the address, and keeps it up to date.
  discovery: done
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: Each entry is one receiver.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: exempt
    comment: >-
      The signal readings are how the owner sees that it works, and they are throttled,
      so no entity is noisy.
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: exempt
    comment: Each entry is one receiver, whose device goes with it.

  # Platinum
  async-dependency: done
  inject-websession:
    status: exempt
    comment: No Python library makes HTTP requests for it. ffmpeg reads the streams.
  strict-typing: done
