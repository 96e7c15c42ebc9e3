--TEST--
$last_error does not carry over to the next request
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(Php::opcache(), workers: 1);
$page = $fpm->page(<<<'PHP'
    use ZM\Store\LightCache;
    echo json_encode([empty(LightCache::$last_error), LightCache::set("\0", 1), empty(LightCache::$last_error)]), "\n";
    PHP);
echo 'first request: ', $fpm->get($page);
echo 'second request: ', $fpm->get($page);
?>
--EXPECT--
first request: [true,false,false]
second request: [true,false,false]
