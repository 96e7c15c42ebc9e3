--TEST--
The manual's settings stop a command that would not reach the server's cache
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

$site = new Drupal(Drupal::manualIni(), Drupal::manualSettings());
$faults = ['no shm_path' => ['zm_cache.shm_path' => ''], 'no APCu' => ['apc.enable_cli' => 0], 'no extension' => ['zm_cache' => false]];
foreach ($faults as $label => $ini) {
    $outcome = $site->drush(['cache:rebuild'], $ini);
    echo "$label, fails, says why: ";
    Show::values($outcome->status !== 0, str_contains($outcome->stdout . $outcome->stderr, 'would not reach the cache'));
}
?>
--EXPECT--
no shm_path, fails, says why: true true
no APCu, fails, says why: true true
no extension, fails, says why: true true
