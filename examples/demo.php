<?php

declare(strict_types=1);

// Starts a PHP-FPM, sends it concurrent requests for demo/page.php, and shows that its workers counted into one table.

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../tests-php/support/autoload.php';

const WORKERS = 4;
const REQUESTS = 2000;

$fpm = new Fpm(Php::opcache(), WORKERS);
printf("Started PHP-FPM %s with %d workers.\n\n", PHP_VERSION, WORKERS);
$fpm->getMany($fpm->page(file_get_contents(__DIR__ . '/demo/page.php')), REQUESTS, concurrency: 4 * WORKERS);
$table = json_decode($fpm->get($fpm->page('echo json_encode(ZM\Store\LightCache::getAll());')), true);
$fpm->stop();

echo "LightCache::getAll(), from one more request:\n";
foreach ($table as $key => $count) {
    printf("  %-24s %5d\n", $key, $count);
}
printf("\nSent %d requests; the shared counter reads %d.\n", REQUESTS, $table['visits']);
if ($table['visits'] !== REQUESTS || count($table) < 3) {
    echo "That is wrong: several workers should have counted every request between them.\n";
    exit(1);
}
printf("%d workers counted into one table.\n", count($table) - 1);
