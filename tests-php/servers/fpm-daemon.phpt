--TEST--
A daemonized root master shares its table with www-data workers, before and after a reload
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessRoot();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(workers: 3, pool: ['pm.max_requests' => 5], user: 'www-data', daemonize: true);
$page = $fpm->page(<<<'PHP'
    echo posix_getpwuid(posix_geteuid())['name'], ' ', ZM\Store\LightCache::increment($_GET['counter']), "\n";
    PHP);
foreach (['before', 'after'] as $counter) {
    $fpm->getMany($page, count: 99, concurrency: 6, query: ['counter' => $counter]);
    echo $fpm->get($page, ['counter' => $counter]);
    $fpm->reload();
}
$fpm->stop();
Show::values($fpm->crashes());
?>
--EXPECT--
www-data 100
www-data 100
[]
