<?php

declare(strict_types=1);

namespace ZM\Cache\Bench;

use ZM\Cache\Test\Drupal;

require __DIR__ . '/../lib/autoload.php';

// The CPU time that PHP and MariaDB spend on a warm Drupal page, as a share of the first row's.
// DRUPAL_DIR names an Umami site whose MariaDB is on this machine. "The recipe" is the settings of docs/drupal.md.
// Each row has three FPM masters, and they take turns. The median of 90 turns.

if (!getenv('DRUPAL_DIR')) {
    exit("Skipped: DRUPAL_DIR is not set.\n");
}
$uris = [
    'cached page' => '/en',
    'home, logged in' => '/en',
    'a node' => Drupal::RECIPE,
    'admin' => '/en/admin/content',
];
$apcu = ['zm_cache' => false, 'extension' => [Settings::apcu(), 'igbinary'], 'apc.shm_size' => '128M'];
$igbinary = $apcu + ['apc.serializer' => 'igbinary'];
$recipe = Drupal::manualSettings();
$setUps = [
    'APCu' => fn () => new Drupal($apcu, workers: 1),
    'zm_cache' => fn () => new Drupal(Drupal::manualIni(), workers: 1),
    'APCu and igbinary, the recipe' => fn () => new Drupal($igbinary, $recipe, workers: 1),
    'zm_cache, the recipe' => fn () => new Drupal(Drupal::manualIni(), $recipe, workers: 1),
];

$first = $setUps['APCu']();
$first->run('drupal_flush_all_caches();');
$session = $first->logIn();
$pidFile = $first->run('return Drupal::database()->query("SELECT @@pid_file")->fetchField();');
$cost = new PageCost([(int) file_get_contents($pidFile)]);
foreach ($setUps as $name => $make) {
    for ($master = 0; $master < PageCost::MASTERS; $master++) {
        $site = $make();
        $request = fn (string $page) => $site->get($uris[$page], $page === 'cached page' ? [] : $session)->text();
        $cost->add($name, $site->fpm, $request);
    }
}
$cost->report(array_keys($uris));
