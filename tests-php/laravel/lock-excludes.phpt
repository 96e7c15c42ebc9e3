--TEST--
A lock lets in one process at a time
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

Fork::map(4, fn () => array_map(
    fn () => Cache::lock('count', 60)->betweenBlockedAttemptsSleepFor(1)->block(60, fn () => Cache::forever('n', Cache::get('n') + 1)),
    range(1, 100),
));
Show::fact('count', Cache::get('n'));
?>
--EXPECT--
count: 400
