--TEST--
With a full table, pages that are in use stay cached and the status report finds no fault with APCu
--CONFLICTS--
drupal
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Drupal::skipUnlessGiven();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Drupal;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$site = new Drupal(Drupal::manualIni() + ['zm_cache.memory' => '48M'], Drupal::manualSettings());
$site->get('/en')->text();
for ($round = 0; $round < 20; $round++) {
    $site->run('for ($i = 0; $i < 200; $i++) { Drupal::cache("render")->set(uniqid("", true), random_bytes(20_000)); }');
    $last = $site->pageCache('/en');
}
echo 'has evicted, was emptied, page cache: ';
Show::values(...$site->run('return [ZM\Cache\Status::counters()["evictions"] > 0, apcu_cache_info(true)["expunges"] > 0];'), ...[$last]);
echo 'checks of APCu, and how many complain: ';
Show::values(...$site->run(<<<'PHP'
    $all = Drupal::service('system.manager')->listRequirements();
    $checks = array_filter($all, fn ($name) => str_contains($name, 'apcu'), ARRAY_FILTER_USE_KEY);
    return [count($checks), count(array_filter($checks, fn ($check) => ($check['severity'] ?? 0) > 0))];
    PHP));
?>
--EXPECT--
has evicted, was emptied, page cache: true false "HIT"
checks of APCu, and how many complain: 2 0
