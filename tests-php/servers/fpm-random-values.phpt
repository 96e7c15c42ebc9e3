--TEST--
Seeded random values come back identical where they are lent
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

// One request can be lent only so many values.
$fpm = new Fpm(['zm_cache.light_cache.max_strlen' => 0] + Php::opcache());
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    foreach (range($_GET['i'] * 20, $_GET['i'] * 20 + 19) as $seed) {
        echo ZM\Cache\Test\RandomValues::checkRoundTrips($seed) ? '' : "seed $seed differs\n";
    }
    PHP);
foreach ($fpm->getMany($page, Stress::size(short: 100, long: 10_000), 2) as $response) {
    echo $response->text();
}
echo $fpm->get($fpm->page('echo json_encode(ZM\Cache\Status::verify());'));
?>
--EXPECT--
[]
