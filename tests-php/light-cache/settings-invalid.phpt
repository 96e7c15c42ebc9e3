--TEST--
A bad value gives a start-up warning that names the setting, and PHP starts
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

foreach (['memory', 'light_cache.size', 'light_cache.max_strlen'] as $name) {
    $warned = 0;
    foreach (['plenty', '-5', '12Q', '1.5M', '99999999999999999999', '99999999999G'] as $value) {
        $output = Php::run('echo "started";', ["zm_cache.$name" => $value])->output();
        $warned += preg_match("/Warning.*zm_cache\\.$name.*started$/s", $output);
    }
    Show::fact("warnings for $name", $warned);
}
?>
--EXPECT--
warnings for memory: 6
warnings for light_cache.size: 6
warnings for light_cache.max_strlen: 6
