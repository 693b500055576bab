version: 1
title:
  en: K2 waits for the job of K1
  zh: K2 等待 K1 的任务
steps:
  - at: 1ms
    press: { key: K1, for: 1ms }
  - at: 5ms
    press: { key: K2, for: 1ms }
    wait: 5ms
    expect: { leds: { LED1: on, LED2: off } }
    hint:
      en: While a job runs, mask its own source and the less urgent ones.
      zh: 任务运行期间，要屏蔽本级和更低级的中断源。
  - at: 105ms
    expect: { leds: { LED1: off, LED2: on } }
    hint:
      en: Put INTMSK back afterwards, and do not clear a request that is still waiting.
      zh: 任务结束后要恢复 INTMSK，也不要清掉还在等待的请求。
  - expect: { findings: none }
